"""The parts of the Mortality page's first tab."""
