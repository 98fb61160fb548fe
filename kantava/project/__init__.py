"""The project file: its tables, and the settings that they become."""
