"""The mechanics: the model, the derivation of the frame, its actions and the solver. Nothing here knows IFC."""
