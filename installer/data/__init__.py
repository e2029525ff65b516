"""Scripts that remake the data in `resources` from its public sources."""
