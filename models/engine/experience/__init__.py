"""The study of deaths and exits, and the models fitted to it."""
