"""How long will members live, and how has that moved?"""
