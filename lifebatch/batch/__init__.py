"""Many jobs in one command: discovery, running and resuming."""
