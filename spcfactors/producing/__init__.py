"""The core that the command line and `spcfactors.table` share."""
