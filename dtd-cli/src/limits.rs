//! A flag for each of the limits.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use dtd_core::Limits;
use dtd_core::internal::limits::Limit;

const UNITS: [(char, u32); 3] = [('G', 30), ('M', 20), ('K', 10)];

pub struct LimitFlags(pub Limits);

/// The value's name and the help.
fn describe(limit: Limit) -> Option<(&'static str, &'static str)> {
    Some(match limit {
        Limit::Depth => ("N", "How deep elements may nest"),
        Limit::EntityDepth => ("N", "How deep entity references may nest"),
        Limit::GroupDepth => ("N", "How deep the groups of a content model may nest"),
        Limit::SectionDepth => ("N", "How deep conditional sections may nest"),
        Limit::ExpansionRatio => {
            ("N", "How many bytes entities and defaults may add for each byte of input")
        }
        Limit::AutomatonSize => ("N", "How many steps it may take to compile the content models"),
        Limit::NameSize => ("SIZE", "How long a name may be, in bytes or with K, M or G"),
        Limit::TagSize => ("SIZE", "How long a tag may be"),
        Limit::EntitySize => ("SIZE", "How large a DTD's file or an external entity may be"),
        Limit::PrologSize => ("SIZE", "How long a DOCTYPE may be, with its internal subset"),
        Limit::IdsSize => ("SIZE", "How much memory a document's IDs may take"),
        Limit::InputSize => ("SIZE", "How large a document may be, once it is decompressed"),
        Limit::TextSize | Limit::RecordSize => return None,
    })
}

impl Args for LimitFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Limit::ALL.into_iter().filter_map(|limit| {
            let (value_name, help) = describe(limit)?;
            let default = match limit.of(&Limits::new()) {
                usize::MAX => "none".to_owned(),
                value => with_unit(value),
            };
            let flag = Arg::new(limit.name()).long(limit.flag()?).value_name(value_name);
            let help = format!("{help} [default: {default}]");
            Some(flag.value_parser(parse).help_heading("Limits").help(help))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LimitFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(Limits::new());
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for limit in Limit::ALL {
            if let Ok(Some(&value)) = matches.try_get_one(limit.name()) {
                self.0 = limit.set(self.0, value);
            }
        }
        Ok(())
    }
}

/// A count, perhaps with a unit.
pub fn parse(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let scaled = UNITS.iter().find_map(|&(unit, shift)| Some((text.strip_suffix(unit)?, shift)));
    let (digits, shift) = scaled.unwrap_or((&text, 0));
    let number: usize = digits.parse().map_err(|_| "expected a number, as in 500 or 64M")?;
    Ok(number.saturating_mul(1 << shift))
}

fn with_unit(value: usize) -> String {
    let unit = UNITS.iter().find(|&&(_, shift)| value.trailing_zeros() >= shift);
    unit.map_or(value.to_string(), |(unit, shift)| format!("{}{unit}", value >> shift))
}
