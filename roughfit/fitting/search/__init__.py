"""Finding each model's best fit, and choosing among the models."""
