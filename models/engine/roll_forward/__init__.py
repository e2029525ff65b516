"""The position at later dates, without new member data."""
