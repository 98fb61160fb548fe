"""What each product is to the structure. Geometry decides, and names only where geometry cannot tell."""
