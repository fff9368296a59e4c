"""The methods that find the nucleolus and the proof of it."""
