"""Who is in the scheme, and can the data be trusted?"""
