"""Units, angles, zones and factors. Lengths are meters and angles degrees unless a name says otherwise."""
