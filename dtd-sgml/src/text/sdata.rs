//! The characters of the ISO entity sets, whose `SDATA` entities have texts such as `[eacute]`.

use std::sync::LazyLock;

use foldhash::HashMap;

/// The Greek letters in the order of Unicode, as ISOgrk1 and as ISOgrk4 begin their names.
const SHORT_GREEK: &str = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh";
const LONG_GREEK: &str = "alpha beta gamma delta epsi zeta eta theta iota kappa lambda mu nu xi \
                          omicron pi rho sigmav sigma tau upsi phi chi psi omega";

/// The other names that HTML lacks, with their code points.
const OTHERS: &str = "\
    Aacgr:386 Eacgr:388 EEacgr:389 Iacgr:38A Oacgr:38C Uacgr:38E OHacgr:38F idiagr:390 \
    Idigr:3AA Udigr:3AB aacgr:3AC eacgr:3AD eeacgr:3AE iacgr:3AF udiagr:3B0 idigr:3CA udigr:3CB \
    oacgr:3CC uacgr:3CD ohacgr:3CE ang90:221F ballot:2717 cupre:227C darr2:21CA dlarr:2199 \
    drarr:2198 emsp3:2004 emsp4:2005 epsis:3F5 gsdot:22D7 jnodot:237 larr2:21C7 ldot:22D6 \
    lpargt:29A0 lrarr2:21C6 lrhar2:21CB phis:3D5 rarr2:21C9 rlarr2:21C4 rlhar2:21CC samalg:2210 \
    sbsol:FE68 thetas:3B8 uarr2:21C8 vprime:2032 b.epsis:1D6DC b.epsiv:1D6DC b.gammad:3DD \
    b.kappav:1D6DE b.phis:1D6D7 b.phiv:1D6DF b.piv:1D6E1 b.rhov:1D6E0 b.thetas:1D6C9 \
    b.thetav:1D6DD";

static CHARACTERS: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
    let mut codes = Vec::new();
    for ((short, long), place) in SHORT_GREEK.split(' ').zip(LONG_GREEK.split(' ')).zip(0..) {
        let capitalised = long[..1].to_uppercase() + &long[1..];
        codes.extend([
            (format!("{short}gr"), 0x3B1 + place),
            (format!("b.{long}"), 0x1D6C2 + place),
        ]);
        // The final sigma has no capital.
        if short != "sf" {
            codes.push((format!("{}gr", short.to_uppercase()), 0x391 + place));
            codes.push((format!("b.{capitalised}"), 0x1D6A8 + place));
        }
    }
    let others = OTHERS.split(' ').filter_map(|pair| pair.split_once(':'));
    codes.extend(
        others.flat_map(|(name, code)| Some((name.into(), u32::from_str_radix(code, 16).ok()?))),
    );
    let of_html = entities::ENTITIES.iter().filter_map(|entity| {
        Some((entity.entity[1..].strip_suffix(';')?.to_owned(), entity.characters.to_owned()))
    });
    let own =
        codes.into_iter().filter_map(|(name, code)| Some((name, char::from_u32(code)?.into())));
    of_html.chain(own).collect()
});

/// What the ISO sets and HTML mean by the entity `name`.
pub(crate) fn named(name: &str) -> Option<&'static str> {
    CHARACTERS.get(name).map(String::as_str)
}

/// What an `SDATA` entity with this `text` stands for. One that is not ISO's stands for its text.
pub(crate) fn meaning(text: &str) -> &str {
    let name = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    name.and_then(|name| named(name.trim())).unwrap_or(text)
}
