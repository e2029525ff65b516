"""Reading and writing member files, job files and projects."""
