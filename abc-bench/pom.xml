<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.approxbayes</groupId>
    <artifactId>abc-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>abc-bench</artifactId>
  <description>Models with known posteriors, and studies that compare estimators</description>

  <dependencies>
    <dependency>
      <groupId>org.approxbayes</groupId>
      <artifactId>abc-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.approxbayes</groupId>
      <artifactId>abc-models-popgen</artifactId>
    </dependency>
    <dependency>
      <groupId>org.approxbayes</groupId>
      <artifactId>abc-models-epi</artifactId>
    </dependency>
  <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
    </dependency>
  </dependencies>

  <properties>
    <jmh.version>1.37</jmh.version>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
