//! Structs for what the KANJIDIC2 file holds.

use super::{Root, structs};

impl Root for Kanjidic2 {
    fn count(&self) -> usize {
        self.character.len()
    }
}

structs! {
    Kanjidic2 { "header" => header: (Header), "character" => character: many(Character) }
    Header {
        "file_version" => file_version: (String),
        "database_version" => database_version: (String),
        "date_of_creation" => date_of_creation: (String),
    }
    Character {
        "literal" => literal: (String),
        "codepoint" => codepoint: (Codepoint),
        "radical" => radical: (Radical),
        "misc" => misc: (Misc),
        "dic_number" => dic_number: opt(DicNumber),
        "query_code" => query_code: opt(QueryCode),
        "reading_meaning" => reading_meaning: opt(ReadingMeaning),
    }
    Codepoint { "cp_value" => cp_value: many(CpValue) }
    CpValue { "@cp_type" => cp_type: (String), "$text" => text: (String) }
    Radical { "rad_value" => rad_value: many(RadValue) }
    RadValue { "@rad_type" => rad_type: (String), "$text" => text: (String) }
    Misc {
        "grade" => grade: opt(String),
        "stroke_count" => stroke_count: many(String),
        "variant" => variant: many(Variant),
        "freq" => freq: opt(String),
        "rad_name" => rad_name: many(String),
        "jlpt" => jlpt: opt(String),
    }
    Variant { "@var_type" => var_type: (String), "$text" => text: (String) }
    DicNumber { "dic_ref" => dic_ref: many(DicRef) }
    DicRef {
        "@dr_type" => dr_type: (String),
        "@m_vol" => m_vol: opt(String),
        "@m_page" => m_page: opt(String),
        "$text" => text: (String),
    }
    QueryCode { "q_code" => q_code: many(QCode) }
    QCode {
        "@qc_type" => qc_type: (String),
        "@skip_misclass" => skip_misclass: opt(String),
        "$text" => text: (String),
    }
    ReadingMeaning { "rmgroup" => rmgroup: many(Group), "nanori" => nanori: many(String) }
    Group { "reading" => reading: many(Reading), "meaning" => meaning: many(Meaning) }
    Reading {
        "@r_type" => r_type: (String),
        "@on_type" => on_type: opt(String),
        "@r_status" => r_status: opt(String),
        "$text" => text: (String),
    }
    Meaning { "@m_lang" => m_lang: opt(String), "$text" => text: (String) }
}
