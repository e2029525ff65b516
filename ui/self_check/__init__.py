"""The self-check, which shows that an installation is whole and gives the right answers."""
