"""What do we assume?"""
