"""What all later stages share."""
