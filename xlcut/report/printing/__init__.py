"""What the printed plan and the labels share: paper, type and tables."""
