<library exported="2025-01-31">
  <book id="b1"><title>Tides</title><author>A. Example</author><year>1987</year></book>
  <book id="b2"><title>A record with no author</title><year>2001</year></book>
  <book id="b3" lang="de">
    <title>Über <i>Moose</i></title><author>B. Example</author><author>C. Example</author><year>2019</year>
  </book>
</library>
