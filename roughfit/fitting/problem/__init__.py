"""What is fitted: the measured curves, the variables and the objective."""
