"""Scripts that write the sample models. Run one as `python -m samples.portal_hall`."""
