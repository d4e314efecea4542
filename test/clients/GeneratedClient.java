import com.fasterxml.jackson.databind.DeserializationFeature;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.openapitools.client.ApiClient;
import org.openapitools.client.api.ComputeApi;
import org.openapitools.client.model.*;

/** Solves through the client that openapi-generator has generated. Argument: the server's URL. */
public class GeneratedClient {
  static List<BigDecimal> numbers(double... values) {
    return Arrays.stream(values).mapToObj(BigDecimal::valueOf).toList();
  }

  public static void main(String[] args) throws Exception {
    var client = new ApiClient();
    client.updateBaseUri(args[0]);
    // Otherwise the first form of an untagged union takes every object, and `columns` would be lost.
    client.setObjectMapper(client.getObjectMapper().enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES));
    var api = new ComputeApi(client);

    var matrix = new CsrMatrixInput().format(CsrMatrixInput.FormatEnum.CSR).shape(List.of(2, 2))
        .indptr(List.of(0, 2, 4)).indices(List.of(0, 1, 0, 1)).data(numbers(4, 1, 1, 3));
    var jacobi = new JacobiPreconditionerInput().type(JacobiPreconditionerInput.TypeEnum.JACOBI);
    var innerSolve = new KrylovPreconditionerInput().type(KrylovPreconditionerInput.TypeEnum.KRYLOV)
        .method(new MethodInput(new CgMethodInput().type(CgMethodInput.TypeEnum.CG)))
        .preconditioner(new PreconditionerInput(jacobi));
    var request = new SolveRequestInput().matrix(new MatrixInput(matrix)).rhs(new VectorsInput(numbers(6, 7)))
        .method(new MethodInput(new GmresMethodInput().type(GmresMethodInput.TypeEnum.GMRES)))
        .preconditioner(new PreconditionerInput(innerSolve));
    var result = api.solve(request, null, null).getResult();
    var x = (List<?>) ((InlineVector) result.getX().getActualInstance()).getActualInstance();
    var inner = result.getPreconditioner().getKrylovPreconditioner().getPreconditioner().getActualInstance();
    System.out.println(result.getStatus() + " " + x.stream().map(value -> ((Number) value).floatValue()).toList()
        + " " + inner.getClass().getSimpleName());

    var poisson = new Poisson2dGalleryInput().format(Poisson2dGalleryInput.FormatEnum.GALLERY)
        .name(Poisson2dGalleryInput.NameEnum.POISSON_2D).parameters(new Poisson2dGalleryInputParameters().columns(2));
    request = new SolveRequestInput().matrix(new MatrixInput(new GalleryMatrixInput(poisson)));
    result = api.solve(request, null, null).getResult();
    var columns = ((InlineArrayAnyOf) result.getX().getActualInstance()).getColumns();
    System.out.println(result.getStatus() + " " + columns.size());
  }
}
