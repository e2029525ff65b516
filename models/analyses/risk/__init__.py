"""How wrong could this be?"""
