"""How fast is our own mortality improving, and what if that changes?"""
