//! Points and rays on a sphere. A body's frame has z at its north pole and x at 0 N 0 E.

use glam::{DMat3, DVec3};

pub fn direction_of(lat_deg: f64, lon_deg: f64) -> DVec3 {
    let ((sin_lat, cos_lat), (sin_lon, cos_lon)) = (lat_deg.to_radians().sin_cos(), lon_deg.to_radians().sin_cos());
    DVec3::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat)
}

/// In degrees.
pub fn lat_lon_of(point: DVec3) -> (f64, f64) {
    (point.z.atan2(point.x.hypot(point.y)).to_degrees(), point.y.atan2(point.x).to_degrees())
}

/// The columns are east, north and up.
pub fn local_frame(point: DVec3) -> DMat3 {
    let east = direction_of(0.0, lat_lon_of(point).1 + 90.0);
    let up = point.normalize();
    DMat3::from_cols(east, up.cross(east), up)
}

/// The direction that has this elevation and this azimuth, clockwise from north, at `point`.
pub fn from_horizontal(point: DVec3, elevation_deg: f64, azimuth_deg: f64) -> DVec3 {
    local_frame(point) * direction_of(elevation_deg, 90.0 - azimuth_deg)
}

/// Elevation and azimuth, in degrees.
pub fn to_horizontal(point: DVec3, direction: DVec3) -> (f64, f64) {
    let (elevation, from_east) = lat_lon_of(local_frame(point).transpose() * direction);
    (elevation, (90.0 - from_east).rem_euclid(360.0))
}

/// Accurate for tiny angles too, which an arc cosine is not.
pub fn angle_between(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b))
}

/// Where a line meets a sphere about the origin: the nearer and the farther distance. `direction` is a unit vector.
pub fn ray_sphere(origin: DVec3, direction: DVec3, radius: f64) -> Option<(f64, f64)> {
    let nearest = -origin.dot(direction);
    let half_chord_squared = radius * radius - (origin + direction * nearest).length_squared();
    (half_chord_squared >= 0.0).then(|| (nearest - half_chord_squared.sqrt(), nearest + half_chord_squared.sqrt()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn azimuth_runs_clockwise_from_north() {
        assert!(from_horizontal(DVec3::X, 0.0, 0.0).abs_diff_eq(DVec3::Z, 1e-12));
        assert!(from_horizontal(DVec3::X, 0.0, 90.0).abs_diff_eq(DVec3::Y, 1e-12));
        let point = direction_of(-33.0, 151.0);
        let (elevation, azimuth) = to_horizontal(point, from_horizontal(point, 12.0, 250.0));
        assert!((elevation - 12.0).abs() < 1e-9 && (azimuth - 250.0).abs() < 1e-9);
    }
}
