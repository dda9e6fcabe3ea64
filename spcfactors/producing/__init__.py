"""The core that the command line and `spcfactors.table` share. `product` turns a request into its finished table."""
