"""What a typed circle or polyline stands for."""
