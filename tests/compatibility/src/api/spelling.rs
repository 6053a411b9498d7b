//! A promise as text: one spelling to show, and one to compare.

use public_api::tokens::Token;

pub fn as_written(tokens: &[Token]) -> String {
    tokens.iter().map(Token::text).collect()
}

/// Numbers the generic parameters and lifetimes, whose names no program can depend on.
pub fn canonical(tokens: &[Token]) -> String {
    let mut parameters = Vec::new();
    let mut text = String::new();
    for token in tokens {
        match token {
            Token::Generic(name) | Token::Lifetime(name)
                if !["Self", "'static", "'_"].contains(&name.as_str()) =>
            {
                let number =
                    parameters.iter().position(|&seen| seen == name).unwrap_or_else(|| {
                        parameters.push(name);
                        parameters.len() - 1
                    });
                text += &format!("${number}");
            }
            _ => text += token.text(),
        }
    }
    text
}
