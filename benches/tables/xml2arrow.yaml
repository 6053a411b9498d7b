tables:
  - name: articles
    xml_path: /PubmedArticleSet
    levels: []
    fields:
      - name: pmid
        xml_path: /PubmedArticleSet/PubmedArticle/MedlineCitation/PMID
        data_type: Utf8
        nullable: true
      - name: status
        xml_path: /PubmedArticleSet/PubmedArticle/MedlineCitation/@Status
        data_type: Utf8
        nullable: true
      - name: title
        xml_path: /PubmedArticleSet/PubmedArticle/MedlineCitation/Article/ArticleTitle
        data_type: Utf8
        nullable: true
      - name: journal
        xml_path: /PubmedArticleSet/PubmedArticle/MedlineCitation/Article/Journal/Title
        data_type: Utf8
        nullable: true
      - name: year
        xml_path: /PubmedArticleSet/PubmedArticle/MedlineCitation/Article/Journal/JournalIssue/PubDate/Year
        data_type: Utf8
        nullable: true
