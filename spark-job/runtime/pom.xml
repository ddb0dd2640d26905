<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- Outside the main build, so that the Spark we compile against cannot leak into the one we run on. -->
  <groupId>localgp</groupId>
  <artifactId>localgp-runtime</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <description>Copies the jars of the embedded Spark into spark-job/target/spark.</description>

  <properties>
    <spark.version>4.3.0</spark.version>
    <scala.binary.version>2.13</scala.binary.version>
    <scala.version>2.13.18</scala.version>
    <hadoop.version>3.5.0</hadoop.version>
    <runtime.directory>${project.basedir}/../target/spark</runtime.directory>
  </properties>

  <build>
    <defaultGoal>generate-resources</defaultGoal>
    <directory>${project.basedir}/../target/runtime-build</directory>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>initialize</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/jars</outputDirectory>
              <includeScope>runtime</includeScope>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- Syncing drops the jars of another version. The copy of this file marks the folder as whole. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <phase>generate-resources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <sync todir="${runtime.directory}">
                  <fileset dir="${project.build.directory}/jars"/>
                </sync>
                <delete dir="${project.build.directory}/jars"/>
                <copy file="${project.basedir}/pom.xml" todir="${runtime.directory}"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>spark</id>
      <activation>
        <activeByDefault>true</activeByDefault>
      </activation>
      <dependencies>
        <!-- Left alone, Maven picks an older Scala library, on which Spark does not start. -->
        <dependency>
          <groupId>org.scala-lang</groupId>
          <artifactId>scala-library</artifactId>
          <version>${scala.version}</version>
        </dependency>
        <dependency>
          <groupId>org.apache.spark</groupId>
          <artifactId>spark-mllib_${scala.binary.version}</artifactId>
          <version>${spark.version}</version>
          <exclusions>
            <!-- Large, and only for streaming state and the history server. -->
            <exclusion>
              <groupId>org.rocksdb</groupId>
              <artifactId>rocksdbjni</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
    </profile>

    <!-- -Ps3 copies the s3a:// connector in place of Spark. -->
    <profile>
      <id>s3</id>
      <properties>
        <runtime.directory>${project.basedir}/../target/s3</runtime.directory>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-aws</artifactId>
          <version>${hadoop.version}</version>
        </dependency>
      </dependencies>
    </profile>

    <!-- -Pservers copies the servers of HDFS and YARN, for the drills. The tests compile against this Hadoop. -->
    <profile>
      <id>servers</id>
      <properties>
        <hadoop.version>3.3.4</hadoop.version>
        <runtime.directory>${project.basedir}/../target/servers</runtime.directory>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-client-minicluster</artifactId>
          <version>${hadoop.version}</version>
        </dependency>
        <!-- The resource manager needs these two, which the jar above does not declare. -->
        <dependency>
          <groupId>javax.xml.bind</groupId>
          <artifactId>jaxb-api</artifactId>
          <version>2.3.1</version>
        </dependency>
        <dependency>
          <groupId>org.bouncycastle</groupId>
          <artifactId>bcpkix-jdk18on</artifactId>
          <version>1.78.1</version>
        </dependency>
        <dependency>
          <groupId>org.slf4j</groupId>
          <artifactId>slf4j-reload4j</artifactId>
          <version>1.7.36</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
