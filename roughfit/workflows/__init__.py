"""One file a job, with its stages in order."""
