package localgp.internal.table.raster;

import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.commons.text.StringEscapeUtils;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The XML in which GDAL keeps what TIFF has no tag for. */
final class Xml {
  private Xml() {}

  /** Users' text as an element's content. It loses the characters that XML cannot hold. */
  static String escape(String text) {
    return StringEscapeUtils.escapeXml10(text).replace("\r", "&#13;");
  }

  static String unescape(String text) {
    return StringEscapeUtils.unescapeXml(text);
  }

  /** The elements of one name directly within another. */
  static List<Element> children(Element parent, String name) {
    NodeList all = parent.getChildNodes();
    return IntStream.range(0, all.getLength())
        .mapToObj(all::item)
        .filter(node -> node instanceof Element && node.getNodeName().equals(name))
        .map(Element.class::cast)
        .toList();
  }

  /** The elements of one name, at any depth. A document type is refused, and so is any entity. */
  static List<Element> elements(String document, String name) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      // Left alone, it prints its errors as well as throwing them.
      builder.setErrorHandler(new DefaultHandler());
      NodeList found =
          builder.parse(new InputSource(new StringReader(document))).getElementsByTagName(name);
      return IntStream.range(0, found.getLength())
          .mapToObj(at -> (Element) found.item(at))
          .toList();
    } catch (SAXException | ParserConfigurationException e) {
      throw new IOException("its GDAL metadata is not plain XML", e);
    }
  }
}
