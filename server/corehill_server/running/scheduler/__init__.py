"""One fair queue in front of every worker."""
