package localgp.internal.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Tells whether {@link Math#fma} is one instruction. Otherwise the JDK uses BigDecimal for it. */
final class FusedMultiplyAdd {
  private FusedMultiplyAdd() {}

  /** True also where the JVM does not say. */
  static boolean inHardware() {
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm == null || Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError e) {
      return true;
    }
  }
}
