"""Units, angles, zones and factors. Lengths are metres and angles degrees unless a name says otherwise."""
