"""Pictures, and the notebook extension. Matplotlib and IPython are imported only on use."""
