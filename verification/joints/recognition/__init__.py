"""From the plates, bolts and welds of the building to the details of its joints."""
