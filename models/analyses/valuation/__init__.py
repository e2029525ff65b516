"""What are the liabilities, and how sensitive are they?"""
