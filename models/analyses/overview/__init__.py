"""Where does the scheme stand, and what should be done next?"""
