<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays out the package's files for jdeb. The profile deb in pom.xml runs it, and says which are executable. -->
<project name="deb" default="files">
  <target name="files">
    <property name="share" location="${deb.root}/usr/share/gattway"/>
    <property name="doc" location="${deb.root}/usr/share/doc/gattway"/>
    <property name="completion" location="src/main/resources/io/gattway/cli/command/help"/>
    <delete dir="${deb.root}"/>

    <copy file="${project.build.directory}/gattway.jar" todir="${share}"/>
    <copy file="deploy/launch" todir="${share}"/>
    <copy file="deploy/debian/cli" todir="${share}"/>
    <copy file="deploy/debian/application.yaml" todir="${share}"/>
    <copy file="deploy/debian/gattway" todir="${deb.root}/usr/bin"/>
    <copy file="${completion}/gattway.bash" tofile="${deb.root}/usr/share/bash-completion/completions/gattway"/>
    <copy file="${completion}/gattway.zsh" tofile="${deb.root}/usr/share/zsh/vendor-completions/_gattway"/>
    <copy file="deploy/systemd/gattway.service" todir="${deb.root}/usr/lib/systemd/system">
      <filterchain>
        <replacestring from="/opt/gattway/" to="/usr/share/gattway/"/>
      </filterchain>
    </copy>
    <copy file="deploy/systemd/gattway-dbus.conf" tofile="${deb.root}/usr/share/dbus-1/system.d/gattway.conf"/>
    <copy file="deploy/debian/copyright" todir="${doc}"/>
    <copy file="config/application.example.yaml" todir="${doc}/examples"/>
    <copy file="deploy/systemd/sockets.conf" todir="${doc}/examples"/>
    <copy file="deploy/systemd/link-control.conf" todir="${doc}/examples"/>
  </target>
</project>
