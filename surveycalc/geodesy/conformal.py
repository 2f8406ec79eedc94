"""Closed formulas for Lambert, transverse Mercator and oblique Mercator projections.

A conformal projection is an analytic function from w = ψ + iλ (isometric latitude, and longitude from the
central meridian) to z = northing + i·easting. Its derivative gives both the scale factor,
|dz/dw| ÷ (radius of the parallel), and the convergence, −arg(dz/dw).
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from surveycalc.geodesy.blocks import in_blocks
from surveycalc.geodesy.ellipsoid import Ellipsoid
from surveycalc.geodesy.units import Floats

Complexes = NDArray[Any]
"""Complex arrays. NumPy's stubs lose that type in mixed arithmetic."""


def wrapped(longitude: Floats) -> Floats:
    """A longitude within ±180°."""
    return longitude - 360 * np.round(longitude / 360)


def _turn(angle: Floats) -> Complexes:
    """cos + i·sin, from the half-angle's tangent: NumPy vectorizes tan, but not sin, cos or complex exp."""
    half = np.tan(angle / 2)
    scale = 2 / (1 + half * half)
    turn: Complexes = scale - 1 + 1j * (half * scale)
    return turn


def _exp(z: Complexes) -> Complexes:
    power: Complexes = np.exp(z.real) * _turn(z.imag)
    return power


def _cos_sin(z: Complexes) -> tuple[Complexes, Complexes]:
    turn = _turn(z.real)
    cosh = np.cosh(z.imag)
    sinh = np.sinh(z.imag)
    return turn.real * cosh - 1j * (turn.imag * sinh), turn.imag * cosh + 1j * (turn.real * sinh)


@dataclass(frozen=True)
class Conformal(ABC):
    """A projection's defining constants: its origin, the scale there, and the origin's coordinates."""

    ellipsoid: Ellipsoid
    latitude: float
    longitude: float
    scale: float
    false_northing_m: float
    false_easting_m: float

    @abstractmethod
    def _forward(self, w: Complexes) -> Complexes: ...

    @abstractmethod
    def _inverse(self, z: Complexes) -> Complexes: ...

    @abstractmethod
    def _derivative(self, w: Complexes) -> Complexes: ...

    def _w(self, latitude: Floats, longitude: Floats) -> Complexes:
        w: Complexes = self.ellipsoid.isometric(latitude) + 1j * np.radians(
            wrapped(longitude - self.longitude)
        )
        return w

    @cached_property
    def _origin_psi(self) -> float:
        return float(self.ellipsoid.isometric(np.array(self.latitude)))

    @in_blocks
    def to_grid(self, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
        z = self._forward(self._w(latitude, longitude))
        return z.real + self.false_northing_m, z.imag + self.false_easting_m

    @in_blocks
    def to_geographic(self, northing: Floats, easting: Floats) -> tuple[Floats, Floats]:
        w = self._inverse(northing - self.false_northing_m + 1j * (easting - self.false_easting_m))
        return self.ellipsoid.latitude(w.real), wrapped(np.degrees(w.imag) + self.longitude)

    @in_blocks
    def scale_and_convergence(self, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
        """Scale factor k and convergence γ in degrees. Geodetic azimuth = grid azimuth + γ."""
        derivative = self._derivative(self._w(latitude, longitude))
        scale = np.abs(derivative) / self.ellipsoid.parallel_radius(latitude)
        convergence = -np.degrees(np.angle(derivative))
        return scale, convergence


@dataclass(frozen=True)
class Lambert(Conformal):
    """Lambert conformal conic on one parallel: z = ρ₀(1 − exp(−n(w − ψ₀))), with n = sin φ₀."""

    @classmethod
    def from_parallels(
        cls,
        ellipsoid: Ellipsoid,
        parallels: tuple[float, float],
        origin: tuple[float, float],
        false_origin_m: tuple[float, float],
    ) -> "Lambert":
        """The same projection as a two-parallel one, whose origin is given as (latitude, longitude)."""
        radii = ellipsoid.parallel_radius(np.array(parallels))
        psi = ellipsoid.isometric(np.array(parallels))
        central = parallels[0]
        if parallels[0] != parallels[1]:
            central = math.degrees(math.asin(math.log(radii[0] / radii[1]) / (psi[1] - psi[0])))
        latitude, longitude = origin
        northing_m, easting_m = false_origin_m
        tangent = cls(ellipsoid, central, longitude, scale=1, false_northing_m=0, false_easting_m=0)
        scale = 1 / float(tangent.scale_and_convergence(np.array(parallels[0]), np.array(longitude))[0])
        to_origin = scale * float(tangent.to_grid(np.array(latitude), np.array(longitude))[0])
        return cls(
            ellipsoid,
            central,
            longitude,
            scale=scale,
            false_northing_m=northing_m - to_origin,
            false_easting_m=easting_m,
        )

    @cached_property
    def _cone(self) -> tuple[float, float]:
        n = math.sin(math.radians(self.latitude))
        return n, self.scale * float(self.ellipsoid.parallel_radius(np.array(self.latitude))) / n

    def _forward(self, w: Complexes) -> Complexes:
        n, radius = self._cone
        z: Complexes = radius * (1 - _exp(-n * (w - self._origin_psi)))
        return z

    def _inverse(self, z: Complexes) -> Complexes:
        n, radius = self._cone
        ray = 1 - z * (1 / radius)
        w: Complexes = self._origin_psi - np.log(np.abs(ray)) / n - 1j * (np.angle(ray) / n)
        return w

    def _derivative(self, w: Complexes) -> Complexes:
        n, radius = self._cone
        derivative: Complexes = n * radius * _exp(-n * (w - self._origin_psi))
        return derivative


@dataclass(frozen=True)
class TransverseMercator(Conformal):
    """Krüger's series to the fourth power of the third flattening n: ζ = ζ′ + Σ αⱼ sin 2jζ′."""

    @cached_property
    def _series(self) -> tuple[float, list[float], list[float]]:
        n = self.ellipsoid.flattening / (2 - self.ellipsoid.flattening)
        radius = self.scale * self.ellipsoid.semi_major_m / (1 + n) * (1 + n**2 / 4 + n**4 / 64)
        alpha = [
            n / 2 - 2 * n**2 / 3 + 5 * n**3 / 16 + 41 * n**4 / 180,
            13 * n**2 / 48 - 3 * n**3 / 5 + 557 * n**4 / 1440,
            61 * n**3 / 240 - 103 * n**4 / 140,
            49561 * n**4 / 161280,
        ]
        beta = [
            n / 2 - 2 * n**2 / 3 + 37 * n**3 / 96 - n**4 / 360,
            n**2 / 48 + n**3 / 15 - 437 * n**4 / 1440,
            17 * n**3 / 480 - 37 * n**4 / 840,
            4397 * n**4 / 161280,
        ]
        return radius, alpha, beta

    @staticmethod
    def _clenshaw(coefficients: list[float], cosine: Complexes) -> tuple[Complexes, Complexes]:
        """(b₁, b₂) such that Σ cⱼ sin jx = b₁ sin x and Σ cⱼ cos jx = b₁ cos x − b₂."""
        first = second = np.zeros_like(cosine)
        twice = 2 * cosine
        for coefficient in reversed(coefficients):
            first, second = coefficient + twice * first - second, first
        return first, second

    def _from_equator(self, w: Complexes) -> Complexes:
        radius, alpha, _ = self._series
        turn = _turn(w.imag)
        sphere = np.arctan2(np.sinh(w.real), turn.real) + 1j * np.arctanh(turn.imag / np.cosh(w.real))
        cosine, sine = _cos_sin(2 * sphere)
        z: Complexes = radius * (sphere + self._clenshaw(alpha, cosine)[0] * sine)
        return z

    @cached_property
    def _meridian_arc_m(self) -> float:
        return float(self._from_equator(np.array(complex(self._origin_psi))).real)

    def _forward(self, w: Complexes) -> Complexes:
        return self._from_equator(w) - self._meridian_arc_m

    def _inverse(self, z: Complexes) -> Complexes:
        radius, _, beta = self._series
        zeta = (z + self._meridian_arc_m) * (1 / radius)
        cosine, sine = _cos_sin(2 * zeta)
        sphere = zeta - self._clenshaw(beta, cosine)[0] * sine
        turn = _turn(sphere.real)
        w: Complexes = np.arctanh(turn.imag / np.cosh(sphere.imag)) + 1j * np.arctan2(
            np.sinh(sphere.imag), turn.real
        )
        return w

    def _derivative(self, w: Complexes) -> Complexes:
        radius, alpha, _ = self._series
        cosh = _cos_sin(1j * w)[0]
        cosine = cosh.conjugate() * (1 / np.abs(cosh) ** 2)  # 1/cosh w is cos ζ′, and also dζ′/dw
        double = 2 * cosine * cosine - 1
        first, second = self._clenshaw([2 * j * a for j, a in enumerate(alpha, 1)], double)
        derivative: Complexes = radius * cosine * (1 + first * double - second)
        return derivative


@dataclass(frozen=True)
class ObliqueMercator(Conformal):
    """Hotine's projection, with the false origin at the natural origin (EPSG method 9812).

    The ellipsoid goes conformally onto a sphere, W = Bw + c, and the sphere onto the skew axes u and v.
    `azimuth` is that of the initial line at the center; `skew` turns (u, v) into northing and easting.
    """

    azimuth: float
    skew: float

    @cached_property
    def _sphere(self) -> tuple[float, complex, float, complex]:
        """B, c, the initial line's azimuth γ₀ at the sphere's equator, and (A/B)·exp(i·skew)."""
        e2 = self.ellipsoid.eccentricity**2
        phi = math.radians(self.latitude)
        b = math.sqrt(1 + e2 * math.cos(phi) ** 4 / (1 - e2))
        radius = self.scale * float(self.ellipsoid.gaussian_radius(np.array(self.latitude)))
        center = math.atanh(math.sin(phi) / b)
        gamma = math.asin(math.sin(math.radians(self.azimuth)) / math.cosh(center))
        shift = complex(center - b * self._origin_psi, math.asin(math.sinh(center) * math.tan(gamma)))
        return b, shift, gamma, radius * complex(np.exp(1j * math.radians(self.skew)))

    def _forward(self, w: Complexes) -> Complexes:
        b, shift, gamma, axis = self._sphere
        sphere = b * w + shift
        cos = math.cos(gamma)
        sin = math.sin(gamma)
        north = np.sinh(sphere.real)
        east = np.sin(sphere.imag)
        u = np.arctan2(north * cos + east * sin, np.cos(sphere.imag))
        v = np.arctanh((east * cos - north * sin) / np.cosh(sphere.real))
        z: Complexes = axis * (u + 1j * v)
        return z

    def _inverse(self, z: Complexes) -> Complexes:
        b, shift, gamma, axis = self._sphere
        skewed = z / axis
        cos = math.cos(gamma)
        sin = math.sin(gamma)
        along = np.sin(skewed.real)
        across = np.sinh(skewed.imag)
        psi = np.arctanh((along * cos - across * sin) / np.cosh(skewed.imag))
        longitude = np.arctan2(across * cos + along * sin, np.cos(skewed.real))
        w: Complexes = (psi + 1j * longitude - shift) / b
        return w

    def _derivative(self, w: Complexes) -> Complexes:
        b, shift, gamma, axis = self._sphere
        sphere = b * w + shift
        derivative: Complexes = axis * b / (np.cosh(sphere) * math.cos(gamma) + 1j * math.sin(gamma))
        return derivative
