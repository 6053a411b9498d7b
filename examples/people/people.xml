<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE people_list SYSTEM "people.dtd">
<people_list>
  <person>
    <name>A. Example</name>
    <birthdate>1990-04-12</birthdate>
    <note>Founded <em>&club;</em>.</note>
  </person>
  <person role="guest">
    <name>B. Example</name>
  </person>
</people_list>
