"""Transfer values, and the factors for members' options."""
