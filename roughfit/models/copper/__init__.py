"""What a rough or plated surface adds to the impedance of smooth copper."""
