<!DOCTYPE manual [
<!ELEMENT manual (section+)>
<!ELEMENT section (title, (para | figure | section)*)>
<!ATTLIST section id ID #REQUIRED>
<!ELEMENT title (#PCDATA)>
<!ELEMENT para (#PCDATA | see)*>
<!ELEMENT see EMPTY>
<!ATTLIST see to IDREF #REQUIRED>
<!ELEMENT figure EMPTY>
<!ATTLIST figure id ID #REQUIRED image ENTITY #REQUIRED>
<!NOTATION png SYSTEM "image/png">
<!ENTITY valve SYSTEM "images/valve.png" NDATA png>
]>
<manual>
  <section id="start">
    <title>Starting the pump</title>
    <para>Open the valve in <see to="valve-open"/>. To stop, see <see to="stop"/>.</para>
    <figure id="valve-open" image="valve"/>
    <section id="stop">
      <title>Stopping it</title>
      <para>Reverse the steps of <see to="start"/>.</para>
    </section>
  </section>
</manual>
