"""What the growth models say of a software failure history."""
