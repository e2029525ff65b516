"""Who the members are, and what is doubtful about them."""
