"""The dialog that a member file comes in through."""
