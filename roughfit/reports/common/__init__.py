"""What every report shares: pages, plots, tables and the safe writing of a folder."""
