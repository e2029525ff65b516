"""Models fitted to deaths and time at risk: survival laws, the Poisson GLM and Whittaker-Henderson."""
