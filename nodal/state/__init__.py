"""What Python does with a model between steps: save it, weigh it, and explain its faults."""
