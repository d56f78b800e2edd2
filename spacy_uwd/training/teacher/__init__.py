"""Training the network, and using it as the teacher that labels open text for `open`."""
