//! Structs for what the PubMed file holds, but for its seven MathML formulas.

use super::mixed::{Mixed, Runs};
use super::{Root, structs};

impl Root for PubmedArticleSet {
    fn count(&self) -> usize {
        self.pubmed_article.len()
    }
}

structs! {
    PubmedArticleSet { "PubmedArticle" => pubmed_article: many(PubmedArticle) }
    PubmedArticle {
        "MedlineCitation" => medline_citation: (MedlineCitation),
        "PubmedData" => pubmed_data: opt(PubmedData),
    }
    MedlineCitation {
        "@Owner" => owner: opt(String),
        "@Status" => status: (String),
        "@VersionID" => version_id: opt(String),
        "@VersionDate" => version_date: opt(String),
        "@IndexingMethod" => indexing_method: opt(String),
        "PMID" => pmid: (Pmid),
        "DateCompleted" => date_completed: opt(Date),
        "DateRevised" => date_revised: opt(Date),
        "Article" => article: (Article),
        "MedlineJournalInfo" => medline_journal_info: (MedlineJournalInfo),
        "ChemicalList" => chemical_list: opt(ChemicalList),
        "SupplMeshList" => suppl_mesh_list: opt(SupplMeshList),
        "CitationSubset" => citation_subset: many(String),
        "CommentsCorrectionsList" => comments_corrections_list: opt(CommentsCorrectionsList),
        "GeneSymbolList" => gene_symbol_list: opt(GeneSymbolList),
        "MeshHeadingList" => mesh_heading_list: opt(MeshHeadingList),
        "NumberOfReferences" => number_of_references: opt(String),
        "PersonalNameSubjectList" => personal_name_subject_list: opt(PersonalNameSubjectList),
        "OtherID" => other_id: many(Sourced),
        "OtherAbstract" => other_abstract: many(Abstract),
        "KeywordList" => keyword_list: many(KeywordList),
        "CoiStatement" => coi_statement: opt(Mixed),
        "SpaceFlightMission" => space_flight_mission: many(String),
        "InvestigatorList" => investigator_list: many(InvestigatorList),
        "GeneralNote" => general_note: many(GeneralNote),
    }
    Pmid { "@Version" => version: (String), "$text" => text: (String) }
    Date {
        "@PubStatus" => pub_status: opt(String),
        "@DateType" => date_type: opt(String),
        "Year" => year: opt(String),
        "Month" => month: opt(String),
        "Day" => day: opt(String),
        "Season" => season: opt(String),
        "MedlineDate" => medline_date: opt(String),
        "Hour" => hour: opt(String),
        "Minute" => minute: opt(String),
    }
    Article {
        "@PubModel" => pub_model: (String),
        "Journal" => journal: (Journal),
        "ArticleTitle" => article_title: (Mixed),
        "Pagination" => pagination: opt(Pagination),
        "ELocationID" => e_location_id: many(Location),
        "Abstract" => summary: opt(Abstract),
        "AuthorList" => author_list: opt(AuthorList),
        "Language" => language: many(String),
        "DataBankList" => data_bank_list: opt(DataBankList),
        "GrantList" => grant_list: opt(GrantList),
        "PublicationTypeList" => publication_type_list: (PublicationTypeList),
        "VernacularTitle" => vernacular_title: opt(Mixed),
        "ArticleDate" => article_date: many(Date),
    }
    Journal {
        "ISSN" => issn: opt(Issn),
        "JournalIssue" => journal_issue: (JournalIssue),
        "Title" => title: opt(String),
        "ISOAbbreviation" => iso_abbreviation: opt(String),
    }
    Issn { "@IssnType" => issn_type: (String), "$text" => text: (String) }
    JournalIssue {
        "@CitedMedium" => cited_medium: (String),
        "Volume" => volume: opt(String),
        "Issue" => issue: opt(String),
        "PubDate" => pub_date: (Date),
    }
    Pagination {
        "StartPage" => start_page: opt(String),
        "EndPage" => end_page: opt(String),
        "MedlinePgn" => medline_pgn: opt(String),
    }
    Location {
        "@EIdType" => e_id_type: (String),
        "@ValidYN" => valid_yn: opt(String),
        "$text" => text: opt(String),
    }
    Abstract {
        "@Type" => kind: opt(String),
        "@Language" => language: opt(String),
        "AbstractText" => abstract_text: many(AbstractText),
        "CopyrightInformation" => copyright_information: opt(String),
    }
    AbstractText {
        "@Label" => label: opt(String),
        "@NlmCategory" => nlm_category: opt(String),
        "$value" => value: opt(Runs),
    }
    AuthorList { "@CompleteYN" => complete_yn: opt(String), "Author" => author: many(Person) }
    Person {
        "@ValidYN" => valid_yn: opt(String),
        "@EqualContrib" => equal_contrib: opt(String),
        "LastName" => last_name: opt(String),
        "ForeName" => fore_name: opt(String),
        "Initials" => initials: opt(String),
        "Suffix" => suffix: opt(Mixed),
        "CollectiveName" => collective_name: opt(Mixed),
        "Identifier" => identifier: many(Sourced),
        "AffiliationInfo" => affiliation_info: many(AffiliationInfo),
    }
    Sourced { "@Source" => source: (String), "$text" => text: opt(String) }
    AffiliationInfo {
        "Affiliation" => affiliation: (Mixed),
        "Identifier" => identifier: many(Sourced),
    }
    DataBankList {
        "@CompleteYN" => complete_yn: opt(String),
        "DataBank" => data_bank: many(DataBank),
    }
    DataBank {
        "DataBankName" => data_bank_name: (String),
        "AccessionNumberList" => accession_number_list: opt(AccessionNumberList),
    }
    AccessionNumberList { "AccessionNumber" => accession_number: many(String) }
    GrantList { "@CompleteYN" => complete_yn: opt(String), "Grant" => grant: many(Grant) }
    Grant {
        "GrantID" => grant_id: opt(String),
        "Acronym" => acronym: opt(String),
        "Agency" => agency: (String),
        "Country" => country: opt(String),
    }
    PublicationTypeList { "PublicationType" => publication_type: many(Term) }
    Term { "@UI" => ui: (String), "$text" => text: (String) }
    MedlineJournalInfo {
        "Country" => country: opt(String),
        "MedlineTA" => medline_ta: (String),
        "NlmUniqueID" => nlm_unique_id: opt(String),
        "ISSNLinking" => issn_linking: opt(String),
    }
    ChemicalList { "Chemical" => chemical: many(Chemical) }
    Chemical {
        "RegistryNumber" => registry_number: (String),
        "NameOfSubstance" => name_of_substance: (Term),
    }
    SupplMeshList { "SupplMeshName" => suppl_mesh_name: many(Heading) }
    CommentsCorrectionsList {
        "CommentsCorrections" => comments_corrections: many(CommentsCorrections),
    }
    CommentsCorrections {
        "@RefType" => ref_type: (String),
        "RefSource" => ref_source: (String),
        "PMID" => pmid: opt(Pmid),
        "Note" => note: opt(String),
    }
    GeneSymbolList { "GeneSymbol" => gene_symbol: many(String) }
    MeshHeadingList { "MeshHeading" => mesh_heading: many(MeshHeading) }
    MeshHeading {
        "DescriptorName" => descriptor_name: (Heading),
        "QualifierName" => qualifier_name: many(Heading),
    }
    Heading {
        "@UI" => ui: (String),
        "@MajorTopicYN" => major_topic_yn: opt(String),
        "@Type" => kind: opt(String),
        "$text" => text: (String),
    }
    PersonalNameSubjectList { "PersonalNameSubject" => personal_name_subject: many(Person) }
    KeywordList { "@Owner" => owner: opt(String), "Keyword" => keyword: many(Keyword) }
    Keyword { "@MajorTopicYN" => major_topic_yn: opt(String), "$value" => value: opt(Runs) }
    InvestigatorList { "Investigator" => investigator: many(Person) }
    GeneralNote { "@Owner" => owner: opt(String), "$text" => text: (String) }
    PubmedData {
        "History" => history: opt(History),
        "PublicationStatus" => publication_status: (String),
        "ArticleIdList" => article_id_list: (ArticleIdList),
        "ReferenceList" => reference_list: many(ReferenceList),
    }
    History { "PubMedPubDate" => pub_med_pub_date: many(Date) }
    ArticleIdList { "ArticleId" => article_id: many(ArticleId) }
    ArticleId { "@IdType" => id_type: opt(String), "$text" => text: opt(String) }
    ReferenceList {
        "Title" => title: opt(String),
        "Reference" => reference: many(Reference),
        "ReferenceList" => reference_list: many(ReferenceList),
    }
    Reference {
        "Citation" => citation: (Mixed),
        "ArticleIdList" => article_id_list: opt(ArticleIdList),
    }
}
