"""What would we expect of people like these?"""
