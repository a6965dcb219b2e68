"""What a user hands to a public function, converted or refused once, at the door."""
