"""IFC to Building, with all that is known of the exporters' habits."""
