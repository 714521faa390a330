//! A random problem of each solver. The host has the speed 2π, so that k is the frequency.

use std::f64::consts::TAU;

use super::Draw;
use super::dice::Dice;

type Drawer = fn(&mut Dice) -> Draw;

#[rustfmt::skip]
pub const ALL: &[(&str, Drawer)] = &[
    ("bem-axisym", bem_axisym),
    ("cone-sie", cone_sie),
    ("conformal-cylinder", conformal_cylinder),
    ("ensemble-waves", ensemble_waves),
    ("low-frequency", low_frequency),
    ("multilayer-sphere", multilayer_sphere),
    ("prony", prony),
    ("td-wedge", td_wedge),
    ("wedge-sie", wedge_sie),
    ("wedge-valley", wedge_valley),
];

const HOST: &str = "medium = { density = 1, sound_speed = 6.283185307179586 }";

fn bem_axisym(dice: &mut Dice) -> Draw {
    let (other, kind) = (dice.spread(0.1, 1.0), dice.below(6));
    let shape = match kind {
        0 => format!("shape = 'spheroid', polar_radius = 1, equatorial_radius = {other:?}"),
        1 => format!("shape = 'spheroid', polar_radius = {other:?}, equatorial_radius = 1"),
        2 => format!("shape = 'cylinder', radius = {:?}, length = 1.4", 0.7 * other),
        3 => format!("shape = 'torus', major_radius = 0.6, minor_radius = {:?}", 0.4 * other),
        _ => "shape = 'sphere', radius = 1".into(),
    };
    let mut bodies = format!("{{ {shape}, {} }}", dice.boundary());
    if kind == 5 {
        let centre = 1.0 + other + dice.spread(0.05, 2.0);
        bodies += &format!(
            ", {{ shape = 'sphere', radius = {other:?}, center_z = {centre:?}, {} }}",
            dice.boundary()
        );
    }
    let (output, column) = match dice.below(3) {
        0 => (
            format!("kind = 'field', points = [[1.1, 0, -0.2], {:?}]", dice.point(6.0)),
            "pressure",
        ),
        _ => ("kind = 'far-field', theta_deg = [0, 70, 180], phi_deg = 30".into(), "far_field"),
    };
    let text = format!(
        "solver = 'bem-axisym'\nfrequency = {:?}\n{HOST}\nbody = [{bodies}]\n\
         source = {{ kind = 'plane', incidence_deg = {:?} }}\noutput = {{ {output} }}\n",
        dice.size(1e-3, 20.0),
        dice.uniform(0.0, 180.0)
    );
    let second = (kind >= 4).then(|| format!("method = 'multipole'\n{text}"));
    Draw { text, column, tolerances: &[1e-3, 1e-6, 1e-9], second }
}

fn cone_sie(dice: &mut Dice) -> Draw {
    let half = dice.uniform(5.0, 175.0);
    let (boundary, source) = match dice.pick(&["soft", "rigid", "fluid", "fluid"]) {
        "fluid" => (format!("'fluid', {}", dice.fluid(2.0)), dice.uniform(1.0, 179.0)),
        name => (format!("'{name}'"), dice.uniform(1.0, 179.0 - half)),
    };
    let text = format!(
        "solver = 'cone-sie'\nfrequency = {:?}\n{HOST}\ncone = {{ half_angle_deg = {half:?}, boundary = {boundary} }}\n\
         source = {{ kind = 'ring', r = 1, theta_deg = {source:?} }}\noutput = {{ kind = 'field', r = {:?}, theta_deg = {:?} }}\n",
        dice.size(1e-2, 15.0),
        [dice.spread(0.01, 1.0), dice.uniform(1.0, 2.0)],
        [180.0 - half, dice.uniform(0.0, 180.0 - half)]
    );
    Draw { text, column: "pressure", tolerances: &[1e-3, 1e-5, 1e-8], second: None }
}

fn conformal_cylinder(dice: &mut Dice) -> Draw {
    let mut terms =
        |count: usize, size: f64| (0..count).map(|_| dice.uniform(-size, size)).collect::<Vec<_>>();
    let (cos, sin, shifts) = (terms(5, 0.09), terms(3, 0.09), terms(14, 0.3));
    let corners = 3 + dice.below(4);
    let vertex = |i: usize| {
        let (y, x) = (TAU * (i as f64 + shifts[i]) / corners as f64).sin_cos();
        [x, y].map(|x| x * (0.7 + shifts[i + 7]))
    };
    let (shape, most) = match dice.below(4) {
        0 => (format!("shape = 'ellipse', semi_axes = [1, {:?}]", dice.spread(0.02, 1.0)), 300.0),
        1 => (format!("shape = 'polar', radius = 0.8, cos = {cos:?}, sin = {sin:?}"), 100.0),
        2 => (
            format!(
                "shape = 'laurent', coefficients = [0.9, 0, {:?}, {:?}, {:?}]",
                cos[0],
                &sin[..2],
                cos[1]
            ),
            100.0,
        ),
        _ => (
            format!(
                "shape = 'polygon', vertices = {:?}",
                (0..corners).map(vertex).collect::<Vec<_>>()
            ),
            50.0,
        ),
    };
    let (output, column) = match dice.below(4) {
        0 => ("kind = 'field', grid = { x = [-1, 0.1, 0.77], y = [-0.5, 0.03, 3] }", "pressure"),
        1 => ("kind = 'cross-section'", "scattering"),
        _ => ("kind = 'far-field', theta_deg = [0, 100, 200, 300]", "far_field"),
    };
    let text = format!(
        "solver = 'conformal-cylinder'\nfrequency = {:?}\n{HOST}\ncylinder = {{ {shape}, {} }}\n\
         source = {{ incidence_deg = {{ from = {:?}, to = 360, count = 8 }} }}\noutput = {{ {output} }}\n",
        dice.size(1e-6, most),
        dice.boundary(),
        dice.uniform(0.0, 180.0)
    );
    Draw { text, column, tolerances: &[1e-3, 1e-7, 1e-10], second: None }
}

fn ensemble_waves(dice: &mut Dice) -> Draw {
    let mut species = |radius: f64| {
        let matter = if dice.below(3) == 0 {
            format!("boundary = '{}'", dice.pick(&["soft", "rigid"]))
        } else {
            dice.fluid(3.0)
        };
        format!(
            "{{ radius = {radius:?}, volume_fraction = {:?}, {matter} }}",
            dice.spread(0.005, 0.15)
        )
    };
    let all = [species(1.0), species(0.5)][..1 + dice.below(2)].join(", ");
    let start = format!(
        "solver = 'ensemble-waves'\nfrequency = {:?}\norder = {}\nseparation = {:?}\n{HOST}\nspecies = [{all}]\n",
        dice.spread(0.02, 3.0),
        dice.below(4),
        dice.uniform(2.0, 2.4)
    );
    let text = format!(
        "{start}source = {{ kind = 'plane', incidence_deg = {:?} }}\noutput = {{ kind = 'reflection' }}\n",
        dice.uniform(0.0, 80.0)
    );
    let second = (dice.below(4) == 0).then(|| format!("method = 'discrete'\n{text}"));
    Draw { text, column: "reflection", tolerances: &[1e-3, 1e-6, 1e-9], second }
}

fn low_frequency(dice: &mut Dice) -> Draw {
    let (kind, other) = (dice.below(4), dice.spread(0.2, 1.0));
    let mut harmonic = |l: usize| {
        let m = dice.below(2 * l + 1) as i64 - l as i64;
        format!("[{l}, {m}, {:?}]", dice.uniform(-0.3, 0.3) / l as f64)
    };
    let shape = match kind {
        0 => format!(
            "shape = 'star', radius = 0.65, harmonics = [{}]",
            [1, 2, 3].map(&mut harmonic).join(", ")
        ),
        1 => format!("shape = 'spheroid', polar_radius = 1, equatorial_radius = {other:?}"),
        2 => format!("shape = 'spheroid', polar_radius = {other:?}, equatorial_radius = 1"),
        _ => format!(
            "shape = 'ellipsoid', semi_axes = [1, {:?}, {:?}]",
            other.sqrt(),
            dice.uniform(0.4, 1.0)
        ),
    };
    let boundary = match dice.pick(&["soft", "rigid", "impedance", "robin"]) {
        "impedance" => format!("'impedance', impedance = {:?}", dice.spread(0.1, 1e3)),
        "robin" => format!("'robin', robin_coefficient = {:?}", dice.spread(1e-2, 1e3)),
        name => format!("'{name}'"),
    };
    let output = match dice.below(3) {
        0 => format!(
            "kind = 'field-coefficients', points = [{:?}, {:?}]",
            dice.point(1.05),
            dice.point(4.0)
        ),
        _ => "kind = 'far-field-coefficients', theta_deg = [0, 70, 180], phi_deg = 30".into(),
    };
    let text = format!(
        "solver = 'low-frequency'\norder = {}\n{HOST}\nbody = {{ {shape}, boundary = {boundary} }}\n\
         source = {{ direction = {:?} }}\noutput = {{ {output} }}\n",
        dice.below(21),
        dice.point(1.0)
    );
    Draw { text, column: "coefficient", tolerances: &[1e-3, 1e-6, 1e-9], second: None }
}

/// The series has no tolerance to vary, so its second route cuts every layer in two.
fn multilayer_sphere(dice: &mut Dice) -> Draw {
    let (mut radius, mut whole, mut halves, mut points) =
        (1.0, vec![], vec![], vec![dice.point(1.2)]);
    for _ in 0..1 + dice.below(6) {
        let speed = TAU * dice.spread(0.3, 5.0);
        let matter = match dice.below(2) {
            0 => dice.fluid(5.0),
            _ => format!(
                "density = {:?}, p_speed = {speed:?}, s_speed = {:?}, loss_factor = {:?}",
                dice.spread(0.01, 20.0),
                speed * dice.spread(0.02, 0.85),
                dice.loss()
            ),
        };
        let shares =
            [1.0 - dice.spread(1e-6, 0.3), dice.uniform(0.3, 0.95), dice.spread(0.02, 0.3)];
        let inner = radius * dice.pick(&shares);
        let [cut, probe] = [(); 2].map(|()| dice.uniform(inner, radius));
        whole.push(format!("{{ radius = {radius:?}, {matter} }}"));
        halves.extend([radius, cut].map(|radius| format!("{{ radius = {radius:?}, {matter} }}")));
        points.push(dice.point(probe));
        radius = inner;
    }
    if dice.below(3) == 0 {
        let core = format!("{{ radius = {radius:?}, {} }}", dice.impenetrable());
        [&mut whole, &mut halves].into_iter().for_each(|layers| layers.push(core.clone()));
    }
    let (output, column) = match dice.below(3) {
        0 => (format!("kind = 'field', points = {points:?}"), "pressure"),
        _ => ("kind = 'far-field', theta_deg = [0, 0.1, 70, 180]".into(), "far_field"),
    };
    let distance = 1.0 + dice.spread(0.01, 100.0);
    let source = if dice.below(3) == 0 {
        format!("kind = 'point', position = {:?}", dice.point(distance))
    } else {
        "kind = 'plane'".into()
    };
    let frequency = dice.size(1e-6, 1e5);
    let [text, second] = [whole, halves].map(|layers| {
        format!("solver = 'multilayer-sphere'\nfrequency = {frequency:?}\n{HOST}\nlayer = [\n{}]\nsource = {{ {source} }}\noutput = {{ {output} }}\n", layers.join(",\n"))
    });
    Draw { text, column, tolerances: &[1e-6], second: Some(second) }
}

fn prony(dice: &mut Dice) -> Draw {
    let mut radius = 1.0;
    let count = 1 + dice.below(3);
    let layer = |_| {
        let potential =
            [dice.spread(1.0, 200.0) * dice.pick(&[-1.0, 1.0]), dice.uniform(-5.0, 5.0)];
        let text =
            format!("{{ radius = {radius:?}, potential = {:?} }}", &potential[..1 + dice.below(2)]);
        radius *= dice.uniform(0.3, 0.9);
        text
    };
    let layers: Vec<String> = (0..count).map(layer).collect();
    let text = format!(
        "solver = 'prony'\nangular_momentum = {}\nlayer = [{}]\noutput = {{ kind = 'poles', max_omega = {:?}, max_decay_rate = {:?} }}\n",
        dice.below(6),
        layers.join(", "),
        dice.uniform(5.0, 40.0),
        dice.uniform(0.5, 4.0)
    );
    Draw {
        second: Some(format!("method = 'direct'\n{text}")),
        text,
        column: "omega",
        tolerances: &[1e-4, 1e-7, 1e-10],
    }
}

fn td_wedge(dice: &mut Dice) -> Draw {
    let angle = dice.uniform(5.0, 360.0);
    let source = dice.uniform(0.0, angle);
    // One receiver lies just beside a shadow boundary, where there is one.
    let beside = (source + 180.0 + dice.spread(1e-9, 1.0) * dice.pick(&[-1.0, 1.0])) % angle;
    let edge = if dice.below(2) == 0 {
        format!(", edge = {:?}", [-dice.spread(0.1, 100.0), dice.spread(0.1, 100.0)])
    } else {
        String::new()
    };
    let text = format!(
        "solver = 'td-wedge'\nfrequency = {:?}\nmedium = {{ sound_speed = {TAU} }}\n\
         wedge = {{ angle_deg = {angle:?}, boundary = '{}'{edge} }}\nsource = {{ r = 1, theta_deg = {source:?}, z = 0 }}\n\
         receiver = {{ r = {:?}, theta_deg = {:?}, z = {:?} }}\noutput = {{ kind = 'transfer-function' }}\n",
        dice.size(1e-4, 1e4),
        dice.pick(&["soft", "rigid"]),
        dice.spread(1e-3, 1e3),
        [dice.uniform(0.0, angle), beside],
        dice.uniform(-5.0, 5.0)
    );
    Draw { text, column: "pressure", tolerances: &[1e-3, 1e-7, 1e-12], second: None }
}

fn wedge_sie(dice: &mut Dice) -> Draw {
    let first = dice.uniform(30.0, 345.0);
    let mut angles = vec![first];
    if first < 320.0 && dice.below(2) == 0 {
        angles.push(dice.uniform(30.0, 360.0 - first));
    }
    let wedge = |angle: &f64| {
        let (density, modulus, ratio) =
            (dice.spread(1.0, 8.0), dice.spread(1.0, 50.0), dice.uniform(0.0, 0.48));
        format!(
            "{{ angle_deg = {angle:?}, density = {density:?}, youngs_modulus = {modulus:?}, poisson_ratio = {ratio:?} }}"
        )
    };
    let wedges: Vec<String> = angles.iter().map(wedge).collect();
    let text = format!(
        "solver = 'wedge-sie'\nwedge = [{}]\nsource = {{ kind = 'rayleigh' }}\noutput = {{ kind = 'coefficients' }}\n",
        wedges.join(", ")
    );
    Draw { text, column: "reflection", tolerances: &[1e-3, 1e-5, 1e-8], second: None }
}

fn wedge_valley(dice: &mut Dice) -> Draw {
    let mut solid = |density: f64, speed: f64| {
        let (p_speed, loss) = (speed * dice.uniform(1.5, 3.5), 0.1 * dice.loss());
        format!(
            "density = {density:?}, s_speed = {speed:?}, p_speed = {p_speed:?}, loss_factor = {loss:?}"
        )
    };
    let (ground, sediment) = (solid(1.0, TAU), solid(0.8, 0.55 * TAU));
    let centre = if dice.below(3) == 0 {
        "canyon = { radius = 1 }".into()
    } else {
        format!("valley = {{ radius = 1, {sediment} }}")
    };
    let (slope, wave) = (dice.uniform(-45.0, 90.0), dice.pick(&["P", "SV", "SH"]));
    let text = format!(
        "solver = 'wedge-valley'\nfrequency = {:?}\nground = {{ slope_deg = {slope:?}, {ground} }}\n{centre}\n\
         source = {{ kind = 'plane', wave = '{wave}', incidence_deg = {:?} }}\noutput = {{ kind = 'surface', position = [-1.6, -0.7, 0.2, 1.3] }}\n",
        dice.size(1e-2, 6.0),
        dice.uniform(slope - 85.0, 85.0)
    );
    Draw {
        text,
        column: if wave == "SH" { "uy" } else { "ux" },
        tolerances: &[1e-2, 1e-4, 1e-6],
        second: None,
    }
}
