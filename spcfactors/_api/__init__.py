"""The Python face. Users reach it only through the names in `spcfactors.__all__`."""
