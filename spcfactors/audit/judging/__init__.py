"""From claims to findings. Every value that is called wrong is compared with the engine."""
