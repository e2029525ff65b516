"""The models on a study of over 100,000 lives, with nothing cached."""

from dataclasses import replace

from models.analyses.study.graduation import graduation
from models.analyses.study.poisson_model import poisson_model
from models.analyses.study.survival_model import survival_model
from models.demo import demo_scheme
from models.engine.experience.model_lives import lives_of
from tests.benchmarks.timing import report, seconds

if __name__ == "__main__":
    factors = "sex, pension band, decile"
    scheme = demo_scheme(190_000).changed(models={"factors": factors, "by_age": "sex", "glm_factors": factors})
    lives = lives_of(scheme).chosen.sum()
    for name, run in (("All four survival laws", survival_model), ("GLM", poisson_model), ("Graduation", graduation)):
        times = [seconds(lambda run=run: run(replace(scheme, members=replace(scheme.members)))) for _ in range(3)]
        report(f"{name}, {lives:,} lives", times, 5)
