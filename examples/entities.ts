// A graph of entities with back-references, in Jackson's @JsonIdentityInfo format.
import { Field, Mapped, Mapper, Polymorphic, SubType } from 'polymapper';

@Mapped({ identity: true })
class Order {
  @Field(String) number!: string;
  @Field(() => [Line]) lines: Line[] = [];
}

@Polymorphic('kind')
@Mapped({ identity: true })
abstract class Line {
  @Field(Order) order!: Order;
}

@SubType('product')
class ProductLine extends Line {
  @Field(String) sku!: string;
}

@SubType('discount')
class DiscountLine extends Line {
  @Field(ProductLine) appliesTo!: ProductLine;
}

const order = Object.assign(new Order(), { number: 'A-17' });
const product = Object.assign(new ProductLine(), { order, sku: 'kettle' });
order.lines.push(product, Object.assign(new DiscountLine(), { order, appliesTo: product }));

const mapper = new Mapper();
const json = mapper.toJson(order);
const copy = mapper.fromJson(json, Order);
const [first, second] = copy.lines;

console.log(json);
console.log(first.order === copy && second instanceof DiscountLine && second.appliesTo === first);
