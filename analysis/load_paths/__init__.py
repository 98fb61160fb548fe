"""What carries what: how a load on a roof, a floor or a wall reaches the members. It knows no action."""
