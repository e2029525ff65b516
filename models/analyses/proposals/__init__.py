"""What multiplier should the trustees adopt?"""
