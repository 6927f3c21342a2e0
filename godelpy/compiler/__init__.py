"""From normal form to instructions. A procedure is compiled when it is first called."""
