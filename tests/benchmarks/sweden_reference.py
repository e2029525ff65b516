"""The figures that the Gompertz test expects, from lifelines. Give it sweden.csv, in an environment of its own."""

import sys

import pandas as pd

if __name__ == "__main__":
    from autograd import numpy as np
    from lifelines.fitters import ParametricRegressionFitter

    class Gompertz(ParametricRegressionFitter):
        _fitted_parameter_names = ("level", "slope")

        def _cumulative_hazard(self, params, age, design):
            slope = np.dot(design["slope"], params["slope"]) / 10
            level = np.dot(design["level"], params["level"])
            return np.exp(level + slope * (age - 75)) / slope

    rows = pd.read_csv(sys.argv[1], parse_dates=["date_of_birth", "start_date", "date_of_death", "exit_date"])
    end = pd.Timestamp("1880-01-01")
    left = rows[["date_of_death", "exit_date"]].min(axis=1).fillna(end).clip(upper=end)
    lives = pd.DataFrame(
        {
            "entry": (rows.start_date - rows.date_of_birth).dt.days / 365.2425,
            "leave": (left - rows.date_of_birth).dt.days / 365.2425,
            "died": rows.date_of_death < end,
            "man": 1.0 * (rows.sex == "M"),
            **{region: 1.0 * (rows.region == region) for region in ("industry", "town")},
        }
    )
    lives["leave"] = np.maximum(lives.leave, lives.entry + 1e-7)
    fitter = Gompertz()
    fitter._scipy_fit_method, fitter._scipy_fit_options = "SLSQP", {"ftol": 1e-14, "maxiter": 1000}
    regressors = {"level": "man + industry + town", "slope": "man"}
    start = {"level": np.array([-2.5, 0, 0, 0]), "slope": np.array([1.0, 0])}
    fitter.fit(lives, "leave", "died", entry_col="entry", regressors=regressors, initial_point=start)
    print("Slopes are for ten years.", fitter.summary[["coef", "se(coef)"]], fitter.log_likelihood_, sep="\n")
