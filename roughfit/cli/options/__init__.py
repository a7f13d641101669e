"""Options that take some reading, or that several commands share."""
